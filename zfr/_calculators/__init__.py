"""The calculators. Each stands once in ``catalogue``, as a declaration with its script beside it.

The site and JupyterLab run that same script. A test holds its answers to zfr's.
"""
