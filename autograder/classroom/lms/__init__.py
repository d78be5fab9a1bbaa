"""To and from a learning management system (LMS).

`intake` turns a download into `submitted/<student>/<assignment>`, and notes each student's
`origin`. `export` uses that to fill in the LMS's gradebook and to address the feedback pages.
"""
