"""How one Python source serves as both the compiled and the interpreted path.

A ``@jitable`` function is ordinary Python that numba compiles when a kernel calls it. A
``@kernel`` is an entry point whose first argument is the field's arithmetic: it runs compiled when
that arithmetic is a named tuple of machine values, and interpreted for the very large fields.

Kernels never allocate. That lets numba's reference counting be switched off, which would
otherwise cost more than the arithmetic on short rows.
"""

import contextlib
import functools
import hashlib
import logging
import os
import pickle
import re
import sys
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
from numba.core import codegen, compiler, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.extending import register_jitable

from gfweyr.cache import cache_folder
from gfweyr.files import write_atomically

Function = TypeVar("Function", bound=Callable[..., Any])


class _Part(codegen.JITCodeLibrary):
    """The code of a function that only kernels call.

    numba would optimize it with all that it calls, and make machine code, at every level of calls.
    The kernel does both once, for the whole, which takes a fraction of the time.
    """

    @property
    def codegen(self) -> Any:
        return types.SimpleNamespace(set_env=lambda *_: None) if self._finalized else self._codegen

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _PartCompiler(compiler.Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        super().__init__(typing, target, library or _Part(target.codegen(), "part"), *rest)


OPTIONS = {"_nrt": False, "error_model": "numpy"}
_CALLED = {**OPTIONS, "pipeline_class": _PartCompiler, "forceinline": False}
INLINE = {**_CALLED, "forceinline": True}

_log = logging.getLogger("gfweyr")
_IMPORT = re.compile(rb"^from (gfweyr[\w.]*) import (\w*)", re.MULTILINE)
_ROOT = Path(__file__).parents[2]


def jitable(function: Function) -> Function:
    """Let kernels call ``function``."""
    return cast(Function, register_jitable(**_CALLED)(function))


def inlined(function: Function) -> Function:
    """Let kernels call ``function``, which is too short or too hot to pay for a call."""
    return cast(Function, register_jitable(**INLINE)(function))


def kernel(function: Function) -> Function:
    """Make ``function`` an entry point that runs without the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    if hasattr(compiled, "_cache"):  # absent under NUMBA_DISABLE_JIT
        compiled._cache = _KernelCache(function)

    @functools.wraps(function)
    def dispatch(field: Any, *arguments: Any) -> Any:
        return (compiled if isinstance(field, tuple) else function)(field, *arguments)

    return cast(Function, dispatch)


@functools.cache
def source_digest(module: str, root: Path = _ROOT) -> str:
    """Hash the text of ``module`` and of every gfweyr module that it imports, however far."""
    sources: dict[str, bytes] = {}
    pending = [module]
    while pending:
        name = pending.pop()
        path = root.joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.is_file():
            sources[name] = path.read_bytes()
            for package, member in _IMPORT.findall(sources[name]):
                pending += [package.decode(), f"{package.decode()}.{member.decode()}"]
    return hashlib.sha256(repr(sorted(sources.items())).encode()).hexdigest()


@functools.cache
def _announce_compiling() -> None:
    _log.warning("gfweyr: compiling kernels for this kind of field; later runs will reuse them")


class _KernelCache(NullCache):
    """One file for each kernel, named by a hash of all that went into its machine code.

    numba's own cache watches only the file that defines the entry point, so it would serve stale
    code after a change to a function that the entry point calls.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        self._sources = source_digest(function.__module__)

    def _path(self, signature: Any, machine: Any) -> Path:
        versions = (sys.version, numba.__version__, llvmlite.__version__)
        checked = os.environ.get("NUMBA_BOUNDSCHECK")
        key = repr((self._sources, str(signature), machine.magic_tuple(), versions, checked))
        return cache_folder() / f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:32]}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        with contextlib.suppress(OSError):
            stored = self._path(signature, context.codegen()).read_bytes()
            if hashlib.sha256(stored[32:]).digest() == stored[:32]:
                return CompileResult._rebuild(context, *pickle.loads(stored[32:]))
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        path = self._path(signature, result.codegen)
        payload = serialize.dumps(result._reduce())
        with contextlib.suppress(OSError):  # with nowhere to write, each process compiles anew
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_atomically(path, hashlib.sha256(payload).digest() + payload)
