import subprocess
import sys
from pathlib import Path


def campaign(*flags):
    command = [sys.executable, "-m", "validation.campaign", "--quick", *flags]
    return subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, text=True, check=False
    )


def test_the_quick_campaign_passes():
    done = campaign()
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_campaign_catches_a_planted_fault():
    done = campaign("--plant-fault")
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "binary_pairs: " in done.stderr and "reductions: " in done.stderr
