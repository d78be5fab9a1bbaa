"""Each kind of table as columns and rules. In a rule, `s` is the sheet and `i` the row.

The working is cut into small named steps, so that a mistake is one rule replaced and two
mistakes can be made together.
"""
