"""Solving a program with CBC, HiGHS or the structured search, with one honest status."""
