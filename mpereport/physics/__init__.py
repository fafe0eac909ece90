"""Units, formulas, the power chain and the far field. Nothing here knows a regulator."""
