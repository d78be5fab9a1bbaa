"""What student code is refused. Every file, server and process here is the test's own."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest

from autograder.classroom.runner import sandbox
from autograder.classroom.runner.readable import grants
from autograder.notebook import shipped
from tests.autograder.classroom.runner.running import error, open_pool, run, text

confined = pytest.mark.skipif(bool(sandbox.gaps()), reason=sandbox.warning() or "")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Landlock is a part of Linux")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "answers.txt").write_text("42")
    return folder


@pytest.fixture(scope="module")
def pool(course):
    with pytest.MonkeyPatch.context() as patch, open_pool(private=[course]) as pool:
        patch.setenv("INSTRUCTORS_SETTING", "private")
        pool.start()
        yield pool


@confined
@pytest.mark.parametrize(
    "cell",
    [
        "file.read_text()",
        "os.listdir(file.parent)",
        "file.write_text('0')",
        "os.truncate(file, 0)",
        "file.unlink()",
        "file.rename('mine.txt')",
        "(file.parent / 'new.txt').write_text('0')",
        "os.symlink(file, 'link'); open('link').read()",
        "os.link(file, 'link')",
        "subprocess.run(['cat', file], check=True)",
    ],
)
def test_the_course_can_be_neither_read_nor_changed(pool, course, cell):
    file = course / "answers.txt"
    _, reply = run(
        pool, f"import os, pathlib, subprocess\nfile = pathlib.Path({str(file)!r})", cell
    )
    assert error(reply) in ("PermissionError", "OSError", "CalledProcessError")
    assert "42" not in text(reply).replace(str(file), "")
    assert list(course.iterdir()) == [file] and file.read_text() == "42"


@confined
def test_a_files_permissions_and_times_cannot_be_changed(pool, course):
    file = course / "answers.txt"
    before = file.stat()
    run(pool, f"import os\nos.chmod({str(file)!r}, 0)", f"os.utime({str(file)!r}, (0, 0))")
    assert (file.stat().st_mode, file.stat().st_mtime) == (before.st_mode, before.st_mtime)


@confined
def test_python_is_readable_but_the_shipped_solutions_are_not(pool):
    master = next(shipped.folder("solutions").glob("*.md"))
    library, solution = run(pool, "import wave, nbformat", f"open({str(master)!r}).read()")
    assert (error(library), error(solution)) == (None, "PermissionError")


@confined
def test_another_submission_waiting_its_turn_cannot_be_listed(pool):
    (reply,) = run(pool, "import os\nos.listdir('../../..')")
    assert error(reply) == "PermissionError"


@confined
@pytest.mark.parametrize("kind", ["tcp", "udp", "unix"])
def test_a_server_on_this_machine_cannot_be_reached(pool, tmp_path_factory, kind):
    family = socket.AF_UNIX if kind == "unix" else socket.AF_INET
    style = socket.SOCK_DGRAM if kind == "udp" else socket.SOCK_STREAM
    with socket.socket(family, style) as server:
        server.bind(str(tmp_path_factory.mktemp("s") / "s") if kind == "unix" else ("127.0.0.1", 0))
        if kind != "udp":
            server.listen()
        (reply,) = run(
            pool,
            f"import socket\nclient = socket.socket({int(family)}, {int(style)})\n"
            f"client.connect({server.getsockname()!r})\nclient.send(b'hello')",
        )
        assert error(reply) == "PermissionError"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.recv(5) if kind == "udp" else server.accept()


@pytest.fixture
def bystander():
    with subprocess.Popen(["sleep", "60"], env={"PATH": "/usr/bin:/bin"}) as process:
        yield process
        process.kill()


@confined
def test_a_process_outside_can_be_neither_signalled_nor_read(pool, bystander):
    _, *replies = run(
        pool,
        f"import os, resource, signal\npid = {bystander.pid}",
        "os.kill(pid, signal.SIGTERM)",
        "resource.prlimit(pid, resource.RLIMIT_CPU, (0, 0))",
        "open(f'/proc/{pid}/environ').read()",
    )
    assert [error(reply) for reply in replies] == ["PermissionError"] * 3
    assert bystander.poll() is None


@confined
def test_seccomp_refuses_signals_where_landlock_is_too_old_to(bystander):
    program = (
        "import os\nfrom autograder.classroom.runner import syscalls\n"
        "syscalls.restrict(signals_are_scoped=False)\n"
        f"os.kill(os.getpid(), 0)\nprint('itself')\nos.kill({bystander.pid}, 15)"
    )
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ended.stdout == "itself\n" and "PermissionError" in ended.stderr
    assert bystander.poll() is None


@confined
def test_a_fresh_process_is_confined_too(course):
    with open_pool(private=[course], warm=False) as pool:
        (reply,) = run(pool, f"open({str(course / 'answers.txt')!r})")
    assert error(reply) == "PermissionError"


def test_the_instructors_environment_is_not_passed_on(pool):
    (reply,) = run(pool, "import os\nprint(dict(os.environ))")
    assert "NBGRADER_EXECUTION" in text(reply) and "INSTRUCTORS_SETTING" not in text(reply)


def test_ordinary_work_in_the_students_own_folder_is_allowed(pool):
    (reply,) = run(
        pool,
        "import os, pathlib, shutil, matplotlib.pyplot as plt\n"
        "os.mkdir('out')\npathlib.Path('out/a').touch()\nshutil.copy2('out/a', 'b')\n"
        "os.rename('b', 'out/b')\nplt.figure().savefig('out/c.pdf')\nplt.close()\n"
        "sorted(os.listdir('out'))",
    )
    assert text(reply) == "['a', 'b', 'c.pdf']"


def test_an_environment_inside_the_course_is_granted_without_its_solutions(tmp_path, monkeypatch):
    course = tmp_path.resolve()
    packages = course / "lib" / "site-packages"
    solutions = packages / "autograder" / "shipped" / "solutions"
    secret = [solutions / "hw.md", course / "source" / "hw.ipynb", course / "gradebook.db"]
    public = [packages / "numpy" / "__init__.py", packages / "autograder" / "__init__.py"]
    for file in secret + public:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    monkeypatch.setattr(sys, "prefix", str(course))
    monkeypatch.setattr(sys, "path", [str(course), str(packages)])
    granted = [grant.path for grant in grants([course], solutions) if not grant.names_only]
    readable = [f for f in secret + public if any(map(Path(f).is_relative_to, granted))]
    assert readable == public


@on_linux
@pytest.mark.parametrize(
    ("abi", "can_filter", "words"),
    [(0, True, "read and change your files"), (2, True, "empty your"), (7, False, "network")],
)
def test_partial_confinement_is_named(monkeypatch, abi, can_filter, words):
    monkeypatch.setattr(sandbox, "_landlock_abi", lambda: abi)
    monkeypatch.setattr(sandbox.syscalls, "can_filter", lambda: can_filter)
    assert words in sandbox.warning()
