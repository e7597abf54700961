"""Our results and speed beside those of api581-engine, an independent implementation of API RP 581.

`worker/` runs in that package's own environment, so nothing here may be imported from this file.
"""
