"""Every input of a study: its unit, range, default and meaning, and its field in the chain.

The ranges refuse what is impossible or a slip of the unit. They are not the methods' fitted ranges.
"""
