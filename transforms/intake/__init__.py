"""Files as plants keep them, to validated rows in SI: a guess brings a warning, and an ambiguity a refusal.

The steps are `formats`, `structure`, `values` and `records`. `file` takes one file through them, and `parsing` then
has pandera judge the rows. `whole_folder` has the few rules that need every file.
"""
