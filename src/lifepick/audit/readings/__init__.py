"""Holding what a paper file marks as `guessed` to the rule of evidence, before any value is called wrong.

`lines` measures how well each printed fit agrees with ours. `rivals`, `estimators` and `rounding` try the
other readings under which a value may be right. `weighing` decides, and `questions` words what is left open.
"""
