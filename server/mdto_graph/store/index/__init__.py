"""An archive's SQLite index, for search, trees and look-ups. It is derived from the graph."""
