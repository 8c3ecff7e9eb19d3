"""Parameters predicted from a compound's structure and from tabulated pure-component data."""
