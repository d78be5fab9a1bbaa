"""From the course's grades back to the LMS.

sheet (the instructor's file) -> layout (which columns) -> matching (which row is whose)
-> filling (the scores), and bundle (the feedback pages)
"""
