"""A diff in, bytes out. Start at render.py, which picks one of formats/."""
