"""Runs the server on standard input and output.

Three threads share the work. One reads messages and queues them, the analysis thread owns all other state and
writes the replies, and the main thread waits for a reason to end.
"""

from __future__ import annotations

import gc
import logging
import os
import sys
from typing import BinaryIO, Final

from luau_ls.lsp.parent_process import is_running
from luau_ls.lsp.quick_import import import_lsprotocol
from luau_ls.stack import start_deep_thread
from luau_ls.workspace.config.options import Options

# How long the reading thread waits for the GIL during analysis. Python's default of 5 ms is more than a keystroke.
_SWITCH_SECONDS: Final = 0.0005
_CLIENT_CHECK_SECONDS: Final = 1.0
_STOP_SECONDS: Final = 1.0


def serve(options: Options) -> int:
    """Serves one client, and returns the exit code: 0 if it asked for a shutdown, and otherwise 1."""
    incoming, outgoing = _take_standard_streams()
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", stream=sys.stderr)
    logging.getLogger("luau_ls").setLevel(logging.INFO)
    # pygls logs a traceback for every refusal, and internal errors are logged where they are caught.
    logging.getLogger("pygls").setLevel(logging.CRITICAL)

    gc.disable()
    import_lsprotocol()
    from luau_ls.lsp.garbage_collection import start_collecting
    from luau_ls.lsp.server import Server

    server = Server(options, outgoing)
    start_collecting()
    sys.setswitchinterval(_SWITCH_SECONDS)

    connection = server.connection
    analysis = start_deep_thread(server.scheduler.run)
    # Decoding JSON recurses, up to the limit that analysis needs.
    start_deep_thread(lambda: connection.listen(incoming))
    try:
        while not connection.closed.wait(_CLIENT_CHECK_SECONDS):
            if server.client_process is not None and not is_running(server.client_process):
                break
    except KeyboardInterrupt:
        pass
    server.scheduler.stop()
    analysis.join(_STOP_SECONDS)
    # Python would otherwise search the whole heap for cycles as it ends.
    gc.freeze()
    return 0 if connection.is_shut_down else 1


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Keeps both streams for the protocol. Whatever else prints, even from native code, reaches standard error."""
    sys.stdout.flush()
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return incoming, outgoing
