"""Types at pgcli's prompt, on a terminal of its own: the start of a table's name, a tab, and the rest of a query."""
import fcntl
import os
import pty
import select
import struct
import termios

child, terminal = pty.fork()
if child == 0:
    os.execvpe("pgcli", ["pgcli", "--less-chatty"], {**os.environ, "TERM": "xterm", "PAGER": "cat", "PROMPT_TOOLKIT_NO_CPR": "1"})
fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 40, 120, 0, 0))


def appears(text, seconds):
    seen = b""
    while text not in seen and select.select([terminal], [], [], seconds)[0]:
        seen += os.read(terminal, 4096)
    return text in seen


try:
    assert appears(b">", 60), "no prompt"
    # The names are loaded in the background.
    for attempt in range(30):
        os.write(terminal, b"\x15select count(*) + 41 from rutab")
        if appears(b"rutabagas", 1):
            break
    else:
        raise AssertionError("the table's name was not offered")
    os.write(terminal, b"\t")
    appears(b"\0", 0.5)
    os.write(terminal, b" where weight > 0\r")
    assert appears(b"SELECT 1", 30), "the completed query did not run"
    print("done")
finally:
    os.kill(child, 9)
