"""What a preview or an import came to, in a form that can be kept until its owner looks."""

import json
import zlib
from dataclasses import dataclass, field

from contracts.errors import Refusal
from contracts.files.errors import Ambiguous, BadRows, Problem, UnreadableFile

from .job import ADDED, CHANGED, LEFT, Job


@dataclass
class Outcome:
    sha256: str
    saved_mapping: int | None = None  # the id of the one that fits the file
    # If the rows could be checked:
    outline: str = ""
    summary: str = ""
    counts: dict[str, int] = field(default_factory=dict)
    examples: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    skipped: int = 0
    notes: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Each of the file's headings, with the key of the column that it was read as.
    headings: dict[str, str | None] = field(default_factory=dict)
    # If the file was refused:
    refusal: str = ""
    refusal_name: str = ""  # of its class
    is_unreadable: bool = False
    # The option by which the user can settle how it is read, and the choices.
    option: str = ""
    choices: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_job(cls, job: Job, sha256: str, outline: str) -> "Outcome":
        return cls(
            sha256,
            job.saved_mapping.pk if job.saved_mapping else None,
            outline=outline,
            summary=job.summary,
            counts={outcome: job.counts[outcome] for outcome in (ADDED, CHANGED, LEFT)},
            examples=job.examples,
            skipped=job.skipped,
            notes=job.table.notes,
            remarks=job.remarks,
            doubts=job.doubts,
            problems=sorted(job.table.problems),
            headings=job.table.headings,
        )

    @classmethod
    def of_refusal(cls, refusal: Refusal, sha256: str) -> "Outcome":
        outcome = cls(sha256, refusal=str(refusal), refusal_name=type(refusal).__name__)
        if isinstance(refusal, BadRows):
            outcome.problems = refusal.problems
        if isinstance(refusal, UnreadableFile):
            outcome.is_unreadable, outcome.headings = True, dict.fromkeys(refusal.headings)
        if isinstance(refusal, Ambiguous):
            outcome.option, outcome.choices = refusal.option, dict(refusal.choices)
        return outcome

    def packed(self) -> bytes:
        """A file can have a million errors, and most of them say the same."""
        return zlib.compress(json.dumps(vars(self)).encode(), level=1)

    @classmethod
    def unpacked(cls, packed: bytes | memoryview) -> "Outcome":
        outcome = cls(**json.loads(zlib.decompress(packed)))
        outcome.doubts = list(map(Problem._make, outcome.doubts))
        outcome.problems = list(map(Problem._make, outcome.problems))
        return outcome
