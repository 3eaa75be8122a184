"""Text, tables and figures as outputs, which notebooks show and reports write to a page."""
