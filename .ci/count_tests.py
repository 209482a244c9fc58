"""Prints the passed, failed and skipped tests of a folder of TRX files. A skip for anything but a peer is a failure."""

import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

PEERS = re.compile("cobaya|getdist|plik_lite", re.IGNORECASE)


def outcome(result: ElementTree.Element) -> str:
    if result.get("outcome") != "NotExecuted":
        return "passed" if result.get("outcome") == "Passed" else "failed"
    reason = " ".join("".join(result.itertext()).split())
    if PEERS.search(reason):
        return "skipped"
    print(f"{result.get('testName')} must not skip here: {reason}", file=sys.stderr)
    return "failed"


files = Path(sys.argv[1]).glob("*.trx")
results = (result for path in files for result in ElementTree.parse(path).iterfind(".//{*}UnitTestResult"))
counts = Counter(map(outcome, results))
print(counts["passed"], counts["failed"], counts["skipped"])
