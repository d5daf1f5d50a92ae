"""What the web page shows: a snapshot in, data for JSON out. Nothing here knows of HTTP.

A `Catalogue` indexes the axioms of a snapshot once. A `View` adds one reader's choices to it, and
each other module answers one kind of question about a view.
"""
