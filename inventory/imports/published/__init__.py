"""Reading a table as a statistics office published it. No rule here is tied to one publisher.

blocks -> dimensions -> facts (a number with all its labels) -> selection -> values -> regions
(totals of rows) -> overlaps (totals of seasons and regimes) -> the rows to take.
"""
