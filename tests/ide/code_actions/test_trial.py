import threading

import pytest

from ide.navigating import Scene
from luau_ls.cancellation import Cancelled
from luau_ls.diagnostics import Fix, TextEdit
from luau_ls.ide.code_actions.trial import is_harmless
from luau_ls.meter import Meter, Metering
from projects import Fuse


def test_a_cancelled_trial_leaves_no_parse_waiting(project):
    scene = Scene(project, "print(1)\n" * 4000)
    model, threads, fuse = scene.model, set(threading.enumerate()), Fuse()
    fuse.left = 3
    with Metering(Meter(fuse)), pytest.raises(Cancelled):
        is_harmless(model, Fix("", (TextEdit(0, 0, " "),)))
    for thread in set(threading.enumerate()) - threads:
        thread.join(10)
        assert not thread.is_alive()
