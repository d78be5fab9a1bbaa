"""A small class of simulated students, really graded on Homework 2."""

from autograder.classroom.demo.course import run_demo
from autograder.classroom.demo.students import STUDENTS, SimulatedStudent, hand_in, simulated_class

__all__ = ["STUDENTS", "SimulatedStudent", "hand_in", "run_demo", "simulated_class"]
