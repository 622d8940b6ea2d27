"""The tables of docs/clauses.md against the program's own list of clauses."""

import json
import re
import subprocess
import sys
import unittest

from harness import ROOT, ProgramTest

PAGE = (ROOT / "docs/clauses.md").read_text(encoding="utf-8")


class ClauseTableTest(ProgramTest):
    maxDiff = None

    def rewritten(self, text, status=0):
        page = self.folder / "clauses.md"
        page.write_text(text, encoding="utf-8")
        run = subprocess.run([sys.executable, ROOT / "scripts/clause-table", page], capture_output=True,
                             text=True, check=False)
        self.assertEqual(run.returncode, status, run.stderr)
        return page.read_text(encoding="utf-8")

    def test_the_page_is_current(self):
        self.assertEqual(PAGE, self.rewritten(PAGE), "run scripts/clause-table")

    def test_every_clause_has_a_row(self):
        page = self.rewritten(PAGE[:PAGE.index("-->")] + "-->\n")
        for clause in json.loads(self.svod("clauses", "--json").stdout):
            number, title = re.escape(clause["clause"]), re.escape(clause["title"])
            self.assertRegex(page, rf"(?m)(^|, ){number}(, \S+)? \| {title}")

    def test_a_page_without_the_mark_is_left_alone(self):
        self.assertEqual(self.rewritten("# Clauses\n", status=1), "# Clauses\n")


if __name__ == "__main__":
    unittest.main()
