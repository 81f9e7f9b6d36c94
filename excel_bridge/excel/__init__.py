"""Desktop Excel through xlwings: worksheet functions, macros, and the add-in that carries them."""
