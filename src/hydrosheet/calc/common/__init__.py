"""What the fields share: constants, arguments, column headings, criteria and a root finder."""
