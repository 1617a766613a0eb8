"""From what a user asks to the seeds of a ranking."""
