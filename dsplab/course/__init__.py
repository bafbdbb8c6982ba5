"""Exercises that check themselves."""

from dsplab.course._code_exercise import CodeExercise
from dsplab.course._exercises import ChoiceExercise, NumberExercise

__all__ = ["ChoiceExercise", "CodeExercise", "NumberExercise"]
