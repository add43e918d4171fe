"""LibreOffice Calc as a host: the extension, the process that it calls, install and doctor."""
