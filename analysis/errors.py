"""The errors that bad input raises. Their messages are written for the person who supplied it."""


class InputError(ValueError):
    """The input cannot be used; the message names the cause and the mend."""


class NeedsChannels(InputError):
    """The file is readable, but someone has to say which channel is which, or give the sampling rate."""


class UnknownFormat(InputError):
    """No reader recognises the file."""


class NoSignals(InputError):
    """The file is sound, but holds something other than signals."""
