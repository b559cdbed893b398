"""The vernietigingslijst: what in an archive is due for destruction on a date. Nothing here destroys anything."""
