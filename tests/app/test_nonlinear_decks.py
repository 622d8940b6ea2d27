"""NLGEOM and Riks steps."""

import unittest

import h5py

from load_paths import AREA, E, LIMIT, PathTest, RISE, factors, truss_force


class DeckTest(PathTest):
    HEAD = (f"*NODE, NSET=ALL\n1, -1, 0, 0\n2, 0, 0, {RISE}\n3, 1, 0, 0\n"
            "*ELEMENT, TYPE=T3D2, ELSET=BARS\n1, 1, 2\n2, 3, 2\n"
            f"*MATERIAL, NAME=M\n*ELASTIC\n{E}, 0\n*SOLID SECTION, ELSET=BARS, MATERIAL=M\n{AREA}\n"
            "*BOUNDARY\n1, 1, 3\n3, 1, 3\n2, 2\n")

    def step(self, share=None, static="*STATIC, DIRECT\n0.25, 1", load="*CLOAD", nlgeom=", NLGEOM"):
        loads = "" if share is None else f"{load}\n2, 3, {-share * LIMIT}\n"
        return f"*STEP{nlgeom}\n{static}\n{loads}*END STEP\n"

    def run_deck(self, *steps, status=0):
        (self.folder / "model.inp").write_text(self.HEAD + "".join(steps))
        return self.svod("run", "model.inp", "--threads", 1, status=status, timeout=20)

    def carried(self, step):
        with h5py.File(self.folder / "model.out/results.h5") as file:
            return truss_force(file[f"nonlinear/step{step}/displacements"][:, 1, 2]) / LIMIT

    def test_each_step_starts_where_the_last_ended(self):
        self.run_deck(self.step(0.4), self.step(0.8, nlgeom=""), self.step(),
                      self.step(0, load="*CLOAD, OP=NEW"))
        self.close([self.carried(step) for step in (1, 2, 3, 4)],
                   [[0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8], [0.8] * 4, [0.6, 0.4, 0.2, 0]])

    def test_riks_passes_both_limits(self):
        self.run_deck(self.step(0.5), self.step(1.5, "*STATIC, RIKS\n0.1, 1, , , , 2, 3, -0.22"))
        path = self.summary()["nonlinear"]["step2"]
        self.close([point["factor"] for point in path["critical_points"]], [0.5, -1.5], 2e-3)
        self.close(self.carried(2), 0.5 + factors(path))

    def test_riks_ends_at_the_total_displacement(self):
        self.run_deck(self.step(0.5), self.step(1.5, "*STATIC, RIKS\n0.1, 1, , , , 2, 3, -0.22"))
        self.close(self.summary()["nonlinear"]["step2"]["last"]["max_displacement"], 0.22)

    def test_riks_goes_on_to_its_greatest_factor(self):
        self.run_deck(self.step(1, "*STATIC, RIKS\n0.1, 1, , , 2", nlgeom=", NLGEOM, INC=500"))
        self.close(self.carried(1)[-1], 2)

    def test_no_step_follows_one_that_broke_off(self):
        self.run_deck(self.step(1.5), self.step(0.5), status=3)
        first, second = self.summary()["nonlinear"].values()
        self.assertEqual((first["ended"], second["path"]), ("no convergence", []))

    def test_an_amplitude_is_read_at_the_end_of_the_step(self):
        self.run_deck("*AMPLITUDE, NAME=UP\n0, 0, 0.5, 1, 1, 0.5\n",
                      self.step(0.8, load="*CLOAD, AMPLITUDE=UP"))
        self.close(self.carried(1)[-1], 0.4)

    def test_bad_steps_are_refused_with_their_line(self):
        for steps in ([self.step(1, "*STATIC, RIKS", nlgeom="")], [self.step(1, nlgeom=", NLGEOM=MAYBE")],
                      [self.step(0.5, nlgeom=""), self.step(0.6)],
                      [self.step(0.5), self.step(1, "*BUCKLE\n1")],
                      [self.step(1, "*STATIC, RIKS\n0.1, 1, , , , 9, 3, -0.2")],
                      [self.step(1, "*STATIC, RIKS\n0.1, 1, , , , 2, 7, -0.2")]):
            with self.subTest(steps=steps):
                self.assertRegex(self.run_deck(*steps, status=2).stderr, r"model\.inp:\d+")


if __name__ == "__main__":
    unittest.main()
