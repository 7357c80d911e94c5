"""Users' files to models, by the rules in docs/input-files.md. Only ``read_model`` is public.

Start at `reader`, which checks the `options` and then takes three steps.

1. From a `source` to a `grid` of text: through `workbook`, or through `decoding`, `pasted` and
   `delimited`. A matrix in `brackets` needs no grid, and goes straight to step 3.
2. Find the model on the grid. `blocks` chooses between each `table`, which is known by its
   `headings`, and each square `matrix`; `entries` reads a matrix that is given as a list.
   `start` accounts for the numbers that are left over.
3. Make the model. `matrix` does so for a square. For a table, `account` has `columns` settle which
   hold deaths and births, hands them to `person_years`, `stages` or `schedule` (ages), and then
   says what was left out and what else the table could have meant.

Throughout, `numerals` and `ages` read single cells. What is wrong or ambiguous raises
``Cell.error``, a second convention that fits goes to ``Columns.doubt``, and a plain fact about the
reading to ``Grid.notes``. To accept one more name for a column, add it to a list in `headings`.
"""
