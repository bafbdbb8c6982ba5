"""Exercises and lab tasks that check themselves."""

from dsplab.course._code_exercise import CodeExercise
from dsplab.course._exercises import ChoiceExercise, NumberExercise
from dsplab.course._task import Task

__all__ = ["ChoiceExercise", "CodeExercise", "NumberExercise", "Task"]
