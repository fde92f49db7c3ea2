"""Applying a what-if while the study is assembled again, so that it gets every check that typed cells do."""
