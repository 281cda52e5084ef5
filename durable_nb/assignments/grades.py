"""What `nbgrader export` writes in a built course. This module needs nbgrader."""

import csv

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import ExportPlugin

from ..readers.handovers import spreadsheet_text

NAMES = ["assignment", "student_id", "last_name", "first_name"]
MARKS = ["automatic", "written", "late_penalty", "score", "max_score", "status"]


class GradeSheet(ExportPlugin):
    """A CSV in which names stay text, and a proof that is still unmarked shows.

    nbgrader's own export does not quote, so a comma in a name shifts the marks by a column.
    """

    def export(self, gradebook: Gradebook) -> None:
        sets, students = list(map(str, self.assignment)), list(map(str, self.student))
        rows = [
            _row(gradebook, assignment.name, student.id)
            for assignment in gradebook.assignments
            for student in gradebook.students
            if (not sets or assignment.name in sets) and (not students or student.id in students)
        ]
        path = self.to or "grades.csv"
        # Excel reads a CSV as UTF-8 only if it starts with a byte-order mark.
        with open(path, "w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_NONNUMERIC).writerows([NAMES + MARKS, *rows])
        self.log.info("Wrote %d rows to %s", len(rows), path)


def _row(gradebook: Gradebook, name: str, student_id: str) -> list[str | float]:
    student, most = gradebook.find_student(student_id), gradebook.find_assignment(name).max_score
    names = [
        spreadsheet_text(n) if n else ""
        for n in (student.id, student.last_name, student.first_name)
    ]
    try:
        work = gradebook.find_submission(name, student_id)
    except MissingEntry:
        return [name, *names, 0.0, 0.0, 0.0, 0.0, most, "missing"]
    grades = [grade for notebook in work.notebooks for grade in notebook.grades]
    # A test cell has no marks if the run broke off, or if the student deleted the cell.
    unrun = any(
        grade.auto_score is None and grade.manual_score is None and grade.cell_type == "code"
        for grade in grades
    )
    status = "not run" if unrun else "to mark" if work.needs_manual_grade else "marked"
    penalty = work.late_submission_penalty
    score = max(0.0, work.score - penalty)
    return [name, *names, work.code_score, work.written_score, penalty, score, most, status]
