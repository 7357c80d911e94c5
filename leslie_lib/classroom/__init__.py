"""The assignments: `check` for the students' notebooks, and the work behind the teachers' commands.

Only `check`, in `checks`, is public. It needs no grading package. ``leslie assign`` is
`assignments`. For ``leslie grade``, start at `grading`, which takes four steps.

1. Collect. `submissions` sorts the `files` by owner (`identity`) and by assignment (`notebooks`).
2. Run. `matching` lays the student's cells over the teacher's, and `automatic` marks them in a
   `kernel`, which is started by `forking` and has `inside` loaded into it.
3. Add up. `entries` joins those marks to the teacher's, from `manual`, and decides what stays open.
4. Write, always through `folder`, which loses nothing of the teacher's: `reports` (marks and
   feedback), `marking` (the teacher's notebook) and `uploads` (for a `gradebook`).

`sheets` has the CSV that these share. docs/assignments.md gives the rules and the stored formats.
"""

from .checks import check

__all__ = ["check"]
