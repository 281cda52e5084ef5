"""Pictures of graphs. One description, a `Picture`, feeds the widgets, stills and figures."""
