"""Programs that describe whichever seisgeo they can import, and print that as JSON.

They run as files of their own, so that they can describe a commit that does not have them. For the same reason they
use nothing of seisgeo but what it promises to its users.
"""
