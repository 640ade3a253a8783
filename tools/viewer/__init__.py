"""The page that shows a graph, a log or a live run, and its server."""
