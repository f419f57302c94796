"""Run the user's command on a part, away from their work tree. Start at trials.py."""
