"""Refuse, with seccomp, the system calls that Landlock does not cover."""

import errno
import fcntl
import functools
import os
import socket
from contextlib import suppress

import seccompy
from seccompy import CmpOp, Filter

_REFUSED = (
    # Landlock knows TCP alone. io_uring would make sockets out of seccomp's sight.
    *("socket", "io_uring_setup"),
    # Reaching into other processes, or past the checks on a path.
    *("ptrace", "process_vm_readv", "process_vm_writev", "pidfd_getfd", "open_by_handle_at"),
    *("setpriority", "ioprio_set", "unshare", "setns", "bpf", "perf_event_open", "truncate"),
    # This could claim a whole disk in one call, past the limit on a file's size.
    "fallocate",
    # Stores that outlive a process, and so could pass from one student to the next.
    *("shmget", "shmat", "shmctl", "semget", "semop", "semtimedop", "semctl"),
    *("msgget", "msgsnd", "msgrcv", "msgctl", "mq_open", "mq_unlink"),
    *("add_key", "request_key", "keyctl"),
)
# These report success and do nothing, so that shutil.copy and subprocess keep working.
_IGNORED = (
    # Nobody leaves the process group, so one signal ends the whole family.
    *("setsid", "setpgid"),
    # Landlock lets a file's permissions, owner, times and attributes change anywhere.
    *("chmod", "fchmod", "fchmodat", "fchmodat2", "chown", "fchown", "lchown", "fchownat"),
    *("utime", "utimes", "futimesat", "utimensat", "file_setattr"),
    *("setxattr", "lsetxattr", "fsetxattr", "setxattrat"),
    *("removexattr", "lremovexattr", "fremovexattr", "removexattrat"),
)
# The first argument names a process, and 0 is the caller.
_FOR_ONESELF = (
    *("prlimit64", "sched_setaffinity", "sched_setscheduler", "sched_setparam", "sched_setattr"),
)
_SIGNALS = ("kill", "tkill", "tgkill", "rt_sigqueueinfo", "rt_tgsigqueueinfo")
_F_SETOWN_EX = 15
_FIOSETOWN, _SIOCSPGRP = 0x8901, 0x8902
_INT = 0xFFFFFFFF  # the kernel ignores the upper half of an int argument, so a rule must too
_X32, _X32_OWN_CALLS = 0x40000000, range(512, 548)


@functools.cache
def can_filter() -> bool:
    try:
        seccompy.arch()
        return seccompy.supported()
    except OSError:
        return False


def restrict(*, signals_are_scoped: bool) -> None:
    rules = Filter()
    # Path.touch creates a file only after it has failed to set the file's time to now.
    rules.errno("utimensat", errno.EPERM, args=[(1, CmpOp.NE, 0), (2, CmpOp.EQ, 0)])
    for number in _numbers(_REFUSED):
        rules.errno(number, errno.EPERM)
    for number in _numbers(_IGNORED):
        rules.errno(number, 0)
    rules.load()

    rules = Filter()
    # asyncio needs a stream pair. A datagram pair could write to any socket with a path.
    rules.allow("socketpair", args=[(1, CmpOp.MASKED_EQ, int(socket.SOCK_STREAM), 0xF)])
    rules.errno("socketpair", errno.EPERM)
    for name in _FOR_ONESELF:
        rules.errno(name, errno.EPERM, args=[(0, CmpOp.NE, 0)])
    if not signals_are_scoped:
        _refuse_signals_to_others(rules)
    rules.load()

    if seccompy.arch() == "x86_64":
        _refuse_x32()


def _refuse_signals_to_others(rules: Filter) -> None:
    for name in _SIGNALS:
        rules.allow(name, args={0: os.getpid()})
        rules.errno(name, errno.EPERM)
    rules.errno("pidfd_send_signal", errno.EPERM)
    # The owner of a descriptor is sent a signal when it becomes ready.
    for name, commands in (
        ("fcntl", (fcntl.F_SETOWN, _F_SETOWN_EX)),
        ("ioctl", (_FIOSETOWN, _SIOCSPGRP)),
    ):
        for command in commands:
            rules.errno(name, errno.EPERM, args=[(1, CmpOp.MASKED_EQ, command, _INT)])


def _refuse_x32() -> None:
    """Some kernels answer to a second set of numbers for the same calls."""
    others = ("socketpair", "pidfd_send_signal", "fcntl")
    names = (*_REFUSED, *_IGNORED, *_FOR_ONESELF, *_SIGNALS, *others)
    rules = Filter()
    for number in (*_numbers(names), *_X32_OWN_CALLS):
        rules.errno(_X32 | number, errno.ENOSYS)
    rules.load()


def _numbers(names: tuple[str, ...]) -> list[int]:
    numbers = []
    for name in names:
        with suppress(ValueError):  # arm64 lacks the older calls
            numbers.append(seccompy.syscall_nr(name))
    return numbers
