"""Which files a change holds, and what is in them. Start at repository.py."""
