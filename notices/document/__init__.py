"""What a notice says.

A notice is written once, in its market's language, into plain JSON (see `blocks`), and that is what is
approved. The page and the PDF only lay it out, so no later change of wording can alter a published notice.
"""
