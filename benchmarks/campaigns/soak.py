"""Runs `auto` with fast parameters on four workers, while workers, models, the coordinator and PostgreSQL are killed.

The campaign must end with the bytes of an undisturbed run. It needs PostgreSQL's server programs, and Linux.
Usage: PLATEAU [MINUTES]
"""

import json
import os
import random
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

from timing import run

# It is slow only while the file "slow" exists, so the campaign lasts as long as the killing does.
MODEL = """\
import functools, os, time

@functools.lru_cache(maxsize=1)
def theory(a, b):
    time.sleep(0.8 * os.path.exists("slow"))
    return a + 0.2 * b * b, -(a * a + b * b) / 2

def loglike(a, b, c, d):
    centre, prior = theory(a, b)
    return prior - ((c - centre) ** 2 + (d - c) ** 2) / 2, {"centre": centre}
"""
CAMPAIGN = """\
likelihood: {python: "model.py:loglike", fast: [c, d]}
params: {a: &wide [-15, 15, 0, 1], b: *wide, c: *wide, d: *wide, centre: }
seed: 1
stop: {r: 0.0002}
"""
COMPARED = ("chain_*.txt", "chain.covmat", "smooth_1.txt", "failures.txt")


def children(process: int) -> list[int]:
    with suppress(OSError):
        return [int(child) for task in Path(f"/proc/{process}/task").iterdir()
                for child in (task / "children").read_text().split()]
    return []


class Postgres:
    """A server of its own, in the scratch folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.port = free.getsockname()[1]
        folder.mkdir()
        folder.chmod(0o777)
        self.call("initdb", "-U", "plateau", "-A", "trust")
        self.start()

    def call(self, program: str, *arguments: str) -> None:
        # It refuses to run as root.
        user = ["runuser", "-u", "postgres", "--"] if os.getuid() == 0 else []
        subprocess.run([*user, str(self.programs / program), "-D", "data", *arguments], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL)

    def start(self) -> None:
        self.call("pg_ctl", "-w", "-l", "log", "-o", f"-p {self.port} -k . -c listen_addresses=127.0.0.1", "start")

    def crash(self) -> None:
        self.call("pg_ctl", "-m", "immediate", "stop")


class Cluster:
    def __init__(self, plateau: str, work: Path, port: int) -> None:
        self.log = open(work / "soak.log", "w")
        self.commands = [[plateau, "run", str(work / "campaign.yaml"), "--out", str(work / "out"), "--walkers", "0",
                          "--listen", "127.0.0.1:0", "--store", f"postgresql://plateau@127.0.0.1:{port}/postgres"]]
        self.commands += [[plateau, "worker", "--ticket", str(work / "out/join.ticket"), "--walkers", "2"]] * 4
        self.processes = [self.start(command) for command in self.commands]

    def start(self, command: list[str]) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(command, stdout=self.log, stderr=self.log)

    def replace(self, index: int) -> None:
        self.processes[index].kill()
        self.processes[index].wait()
        self.processes[index] = self.start(self.commands[index])


def disturb(cluster: Cluster, database: Postgres, minutes: float) -> Counter[str]:
    chance, end, kills = random.Random(1), time.monotonic() + 60 * minutes, Counter[str]()
    while time.monotonic() < end:
        time.sleep(chance.uniform(5, 12))
        if codes := [process.returncode for process in cluster.processes if process.poll() is not None]:
            raise SystemExit(f"A process ended by itself, with {codes}:\n{Path(cluster.log.name).read_text()[-3000:]}")
        victim = chance.choices(["worker", "model", "coordinator", "PostgreSQL"], [3, 4, 1.5, 1.5])[0]
        if victim == "model":
            # A worker's children are its models and their guards.
            for child in children(chance.choice(cluster.processes[1:]).pid):
                with suppress(OSError):
                    if b"plateau_host" in Path(f"/proc/{child}/cmdline").read_bytes():
                        os.kill(child, signal.SIGKILL)
                        kills[victim] += 1
            continue
        if victim == "PostgreSQL":
            database.crash()
            time.sleep(chance.uniform(1, 8))
            database.start()
        else:
            cluster.replace(chance.randint(1, 4) if victim == "worker" else 0)
        kills[victim] += 1
    return kills


def contents(out: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for pattern in COMPARED for path in out.glob(pattern)}


def main(plateau: str, minutes: float, work: Path) -> int:
    (work / "model.py").write_text(MODEL)
    (work / "campaign.yaml").write_text(CAMPAIGN)
    calm = run(plateau, work / "campaign.yaml", work / "calm", ["--walkers", "1"]).summary
    (work / "slow").touch()
    work.chmod(0o755)
    database = Postgres(work / "postgres")
    cluster = Cluster(plateau, work, database.port)
    try:
        kills = disturb(cluster, database, minutes)
        meanwhile = json.loads((work / "out/summary.json").read_text())["calls"]
        (work / "slow").unlink()
        code = cluster.processes[0].wait()
    finally:
        for process in cluster.processes:
            process.kill()
        with suppress(subprocess.CalledProcessError):
            database.crash()
    same = code == 0 and contents(work / "out") == contents(work / "calm")
    print(f"killed: {dict(kills)}, during {meanwhile} of {calm['calls']} calls; "
          f"exit {code}; {len(contents(work / 'calm'))} files {'the same' if same else 'DIFFERENT'}")
    return 0 if same else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 10, Path(scratch)))
