"""``template``."""

from argparse import Namespace

from gfweyr.cli.common import check_outputs, show
from gfweyr.display.letters import Template


def template(options: Namespace) -> None:
    shape = Template(options.structure, options.jordan)
    if options.plot or options.young:
        from gfweyr import plots

        check_outputs([options.plot, options.young])
        for path, draw in (
            (options.plot, plots.plot_templates),
            (options.young, plots.plot_young_diagrams),
        ):
            if path:
                plots.save(draw(shape.structure)[0].figure, path)
    labels = ["0", *shape.labels]
    data = {
        "structure": shape.structure,
        "free_entries": len(shape.labels),
        "matrix": [[labels[number] for number in row] for row in shape.numbers.tolist()],
        "latex": shape.latex(),
    }
    show(options, data, [shape.latex() if options.latex else repr(shape)])
