"""A class on one machine: the token, the cap, and what a visitor cannot do."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from dosinglab.app.course import copy_lessons
from tests.driver import running
from tests.wire import Learner


def run(coroutine):
    # In a thread, since Playwright may hold this one's event loop.
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, coroutine).result()


def test_beyond_loopback_a_visitor_needs_the_token_and_gets_only_the_course(tmp_path):
    copy_lessons(tmp_path / "course")
    (tmp_path / "course" / "marks.csv").write_text("private")
    for name in ("secret.png", "secret.ipynb"):
        (tmp_path / name).write_text("private")
    trace = tmp_path / "ran"

    async def visit(link):
        stranger = await Learner(link.split("?")[0]).open("index")
        assert (stranger.code, b"needs its link" in stranger.body) == (403, True)
        learner = Learner(link)
        for path in (
            "voila/files/marks.csv",
            "voila/files/01-model.ipynb",
            "voila/files/..%2Fsecret.png",
            "voila/render/..%2Fsecret.ipynb",
            "voila/api/contents/",
            "voila/tree",
            "api/kernels",
        ):
            reply = await learner.fetch(path)
            assert reply.code in (403, 404), path
            assert b"private" not in reply.body
        await learner.open("index")
        await learner.connect()
        await learner.send(
            "execute_request", {"code": f"open({str(trace)!r}, 'w')", "silent": False}
        )
        # The kernel answers in order, so it would have run the code by the time of this reply.
        ((console, state),) = (await learner.consoles()).items()
        assert (
            "at dose 5" in (await learner.move(console, {**state["values"], "dose": 5}))["sentence"]
        )
        assert not trace.exists()
        await learner.leave()

    with running("serve", tmp_path / "course", "--ip", "0.0.0.0") as server:
        token = server.url.split("?")[1]
        assert token in server.log().split("Hand out this link:")[1]
        run(visit(server.url))


def test_a_rush_cannot_overshoot_the_cap_and_leaving_makes_room():
    async def rush(server):
        learners = [Learner(server.url) for _ in range(4)]
        pages = await asyncio.gather(*(each.open("index") for each in learners))
        codes = [page.code for page in pages]
        assert sorted(codes) == [200, 200, 503, 503]
        assert b"The class is full" in pages[codes.index(503)].body
        assert len(server.kernels()) == 2
        await learners[codes.index(200)].leave()
        assert (await learners[codes.index(503)].open("index")).code == 200

    with running("serve", "--max-kernels", 2) as server:
        run(rush(server))
