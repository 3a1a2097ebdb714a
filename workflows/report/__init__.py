"""From records to tables, figures, movies and the page."""
