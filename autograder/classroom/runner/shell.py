"""An IPython shell that behaves as a Jupyter kernel does, without the kernel."""

import io
import os
import subprocess
import sys
import traceback
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, Self

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.error import StdinNotImplementedError, UsageError
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from autograder.classroom.runner.figures import draw_figures_once
from autograder.classroom.runner.outputs import Recorder

_CELL_FILE = "<ipython-input-"


class _Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, shell: "NotebookShell", name: str, descriptor: int) -> None:
        self._shell, self._name, self._descriptor = shell, name, descriptor

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError(f"write() argument must be str, not {type(text).__name__}")
        if os.getpid() == self._shell.pid:
            self._shell.recorder.write(self._name, text)
        else:
            os.write(self._descriptor, text.encode(errors="replace"))
        return len(text)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def close(self) -> None:
        """Every later cell still needs it."""


class _Results(DisplayHook):
    def write_output_prompt(self) -> None:
        """A notebook has no "Out[1]:" in its text."""

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        NotebookShell.instance().recorder.show("execute_result", format_dict)

    def log_output(self, format_dict: Any) -> None:
        """The history would keep every picture."""


class _Displays(DisplayPublisher):
    def publish(self, data: Any, *args: Any, **kwargs: Any) -> None:
        NotebookShell.instance().recorder.show("display_data", data)

    def clear_output(self, wait: bool = False) -> None:
        NotebookShell.instance().recorder.clear(wait=wait)


class NotebookShell(InteractiveShell):
    recorder: Recorder
    pid: int

    @classmethod
    def ready(cls) -> Self:
        """The one shell of this process, made on the first call."""
        if cls.initialized():
            return cls.instance()
        draw_figures_once()
        config = Config()
        config.HistoryManager.enabled = False
        config.InteractiveShell.display_page = True
        shell = cls.instance(
            config=config,
            displayhook_class=_Results,
            display_pub_class=_Displays,
            separate_out2="",
        )
        formatter: Any = shell.display_formatter
        formatter.active_types = formatter.format_types
        shell.streams = (_Stream(shell, "stdout", 1), _Stream(shell, "stderr", 2))
        return shell

    streams: tuple[_Stream, _Stream]

    @contextmanager
    def capturing(self, recorder: Recorder) -> Iterator[None]:
        self.recorder, self.pid = recorder, os.getpid()
        before = sys.stdout, sys.stderr
        sys.stdout, sys.stderr = self.streams
        try:
            yield
        finally:
            sys.stdout, sys.stderr = before

    def showtraceback(self, exc_tuple: Any = None, *args: Any, **kwargs: Any) -> None:
        error = exc_tuple[1] if exc_tuple else sys.exception()
        if isinstance(error, UsageError):
            self.show_usage_error(error)
        elif error is not None:
            self.record_error(error)

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        self.showtraceback()

    def record_error(self, error: BaseException) -> None:
        """Keep the frames in the notebook's own cells: the libraries' mean little to a student."""
        lines = [
            f"line {frame.lineno}: {frame.line}"
            for frame in traceback.extract_tb(error.__traceback__)
            if frame.filename.startswith(_CELL_FILE)
        ]
        summary = traceback.TracebackException(type(error), error, None, compact=True)
        lines += "".join(summary.format_exception_only()).splitlines()
        name = "MemoryError" if isinstance(error, MemoryError) else type(error).__name__
        self.recorder.fail(name, str(summary), lines)

    def _format_exception_for_storage(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        """IPython 9 would colour every traceback for its history, which can take seconds."""
        return {}

    def enable_gui(self, gui: Any = None) -> None:
        """There is no screen."""

    def enable_matplotlib(self, gui: Any = None) -> Any:
        return super().enable_matplotlib("inline")  # type: ignore[no-untyped-call]

    def ask_exit(self) -> None:
        """exit() ends nothing: the cells after it still count."""

    def system(self, cmd: str) -> None:
        """Run "!command". IPython's own way needs a terminal device, which the sandbox denies."""
        command = self.var_expand(cmd, depth=1)
        ended = subprocess.run(command, shell=True, stderr=subprocess.STDOUT, check=False)
        self.user_ns["_exit_code"] = ended.returncode

    def _tee(self, channel: str) -> AbstractContextManager[None]:  # type: ignore[override]
        """IPython 9 would keep a second copy of all printed text, without limit."""
        return nullcontext()


def refuse_input(prompt: object = "", *args: object, **kwargs: object) -> str:
    raise StdinNotImplementedError("nobody is there to answer input() while a notebook is graded")
