"""Running a notebook through Papermill, on this Python's own kernel."""

import logging
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

from zfr._render.text import NOTEBOOK_METADATA, WIDGET_VIEW
from zfr._site.project import KILLED, NO_START, OUT_OF_MEMORY, CommandError, environment


def _clean(notebook: Any) -> Any:
    """Take out paths, times and widget state."""
    notebook.metadata = nbformat.from_dict(NOTEBOOK_METADATA)
    for cell in notebook.cells:
        kept = {key: cell.metadata[key] for key in ("tags", "jupyter") if cell.metadata.get(key)}
        cell.metadata = nbformat.from_dict(kept)
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook


def execute(path: Path, parameters: dict[str, Any] | None = None, retries: int = 2) -> Any:
    """The notebook with fresh outputs. The file is not changed."""
    logging.getLogger("papermill").setLevel(logging.CRITICAL)
    name = f"{path.parent.name}/{path.name}"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:

        class OwnKernel(AsyncKernelManager):  # type: ignore[misc]
            """Ignores installed kernels, one of which may be another Python's."""

            def __init__(self, **settings: Any) -> None:
                super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **settings)

            async def start_kernel(self, **settings: Any) -> None:
                quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                variables = environment() | {"IPYTHONDIR": folder}
                await super().start_kernel(**settings | quiet | {"cwd": folder, "env": variables})

        try:
            notebook = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
        except ValueError as error:
            raise CommandError(f"{path} is not a notebook: {error}") from None
        try:
            return _clean(
                papermill.execute_notebook(
                    notebook,
                    None,
                    parameters,
                    kernel_name="python3",
                    language="python",
                    progress_bar=False,
                    request_save_on_cell_execute=False,
                    kernel_manager_class=OwnKernel,
                )
            )
        except papermill.PapermillExecutionError as error:
            cause = f"{error.ename}: {error.evalue}"
            cause = OUT_OF_MEMORY if error.ename.endswith("MemoryError") else cause
            raise CommandError(f"{name}, cell {error.exec_count}: {cause}") from None
        except RuntimeError as error:
            if NO_START.search(str(error)) and retries:
                return execute(path, parameters, retries - 1)
            if "Kernel died" in str(error):  # in a cell, or while it started
                raise CommandError(f"{name}: the kernel {KILLED}") from None
            raise CommandError(f"{name}: {error}") from None


def as_bytes(notebook: Any) -> bytes:
    """A notebook's file."""
    return f"{nbformat.writes(notebook)}\n".encode(errors="replace")
