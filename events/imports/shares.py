"""Finding the share that a row is about: by its ISIN or name, or by the one ISIN that stands for the whole file."""

from stdnum import isin as isin_code

from contracts.files.errors import RowRefused, UnreadableFile
from contracts.files.mentions import isins_in
from contracts.models import Company
from contracts.services.access import lock_companies

from .directory import Directory
from .job import Job
from .unknown_rows import skip_unknown


class ShareFinder:
    def __init__(self, job: Job, directory: Directory) -> None:
        self.job, self.directory = job, directory
        self.only = self._share_of_the_file()
        if self.only is None or job.table.has("isin"):
            skip_unknown(job, "share", self._is_known, "isin", "company")
        if self.only:
            lock_companies([self.only.pk])
        else:
            directory.lock_named_companies()

    def company(self, isin: str | None, name: str | None) -> Company:
        if self.only is None:
            return self.directory.company(isin, name)
        if isin and self.directory.companies_called(isin, None) != [self.only]:
            raise RowRefused("isin", f"The file was said to be for {self.only} ({self.only.isin}).")
        return self.only

    def _is_known(self, isin: str, name: str) -> bool:
        if isin and not isin_code.is_valid(isin):
            return self.directory.resembles_an_isin(isin)  # a slip in a known share's ISIN stays an error
        found = self.directory.companies_called(isin_code.compact(isin), name)
        if self.only:
            return not isin or found == [self.only]
        return any(company.pk in self.directory.listings for company in found)

    def _share_of_the_file(self) -> Company | None:
        table, isin = self.job.table, self.job.isin
        names = table.values("company") - {None} if table.has("company") else set()
        if isin and len(names) > 1 and not table.has("isin"):
            raise UnreadableFile(f"The file was said to be for {isin}, but it names {len(names)} companies.")
        isin = isin or self._isin_in_the_titles(names)
        if isin is None:
            return None
        found = self.directory.companies_called(isin, None)
        if not found:
            raise UnreadableFile(f"The file is for {isin}, and no company has that ISIN. Add the company first.")
        return found[0]

    def _isin_in_the_titles(self, names: set[str]) -> str | None:
        """The one ISIN in the file's titles. It is used only if the rows do not say which share they are about."""
        table = self.job.table
        is_named = len(names) > 1 or any(self.directory.companies_called(None, name) for name in names)
        in_titles = {isin for _, text in table.asides for isin in isins_in(text)}
        if table.has("isin") or is_named or len(in_titles) != 1:
            return None
        isin = in_titles.pop()
        table.notes.append(f"The share is {isin}, as a title says.")
        return isin
