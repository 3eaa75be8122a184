"""Preparing a class: a copy of the course for each learner, and the keys for their trainer."""
