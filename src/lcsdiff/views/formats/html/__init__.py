"""The page: page.py fills the HTML, CSS and JavaScript beside it."""
