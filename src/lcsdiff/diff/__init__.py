"""Two contents in, their changes out. pipeline.py puts the stages in order."""
