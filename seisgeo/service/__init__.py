"""The tools as OGC API – Processes 1.0 (OGC 18-062r2). ``seisgeo serve`` starts it.

``routes`` is the place to start reading. An execute request is read by ``execution``, ``inputs`` and ``uploads``.
The ``manager`` queues it, ``supervision`` runs a ``worker`` for it, and the ``store`` keeps it within the ``quota``.
``outputs`` and ``delivery`` turn its files into an answer.
"""
