"""The equations of the consequence as an auditor reads them: the branch that a row took, with its constants."""
