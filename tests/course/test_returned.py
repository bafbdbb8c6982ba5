import pytest

from dsplab.course._grading._returned import Student, files_by_student

LAB = "lab1-sampling"


@pytest.mark.parametrize(
    ("path", "name", "number"),
    [
        ("Student Á_11_assignsubmission_file_/work.ipynb", "Student Á", "11"),
        ("studenta_12_900_lab_2_3_final.ipynb", "studenta", "12"),
        ("studenta_LATE_12_900_lab.ipynb", "studenta", "12"),
        ("Lab 1_student7_attempt_2026-03-05-09-00-00_lab.ipynb", "student7", ""),
        ("13-4567 - Student A-B - Mar 5, 2026 900 AM - lab_1_2_b.ipynb", "Student A-B", "13"),
        ("13-4567 - Student A - Mar 5, 2026 900 AM/lab.ipynb", "Student A", "13"),
        (f"student8_{LAB}.ipynb", "student8", ""),
        ("student9/anything.ipynb", "student9", ""),
    ],
)
def test_each_platforms_file_name_gives_the_student(tmp_path, path, name, number):
    file = tmp_path / path
    file.parent.mkdir(exist_ok=True)
    file.touch()
    assert files_by_student(tmp_path, LAB) == {Student(name, number): [file]}
