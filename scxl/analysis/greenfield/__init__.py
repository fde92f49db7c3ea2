"""Where sites should be, when they may be anywhere."""
