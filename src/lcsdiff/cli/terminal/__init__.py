"""Where output goes: stdout and stderr, the user's pager, and what the terminal can show."""
