"""What an analysis raises."""


class AnalysisError(ValueError):
    """The parameters or the data do not allow the requested analysis.

    Examples
    --------
    >>> import brw
    >>> try:
    ...     brw.Parameters(restart=2)
    ... except brw.AnalysisError as error:
    ...     print(error)
    restart must be above 0 and below 1, not 2.
    """


class ConvergenceError(AnalysisError):
    """An iterative calculation, such as a random walk, did not converge.

    The message says what to change. This is a subclass of ``AnalysisError``.

    Examples
    --------
    >>> import brw
    >>> issubclass(brw.ConvergenceError, brw.AnalysisError)
    True
    """
