"""With the fold: what is mechanical, as commits of its own. Start at stages.py."""
