"""What is staged in, an ordered plan of smaller commits out. Start at planner.py."""
