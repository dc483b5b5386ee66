"""Pictures of results, as SVG and HTML that need no script, network or system program."""
