from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_info, threadpool_limits

from brw.analysis.forecast.threads import one_blas_thread


def test_rankings_that_overlap_leave_blas_as_they_found_it():
    with threadpool_limits(2):
        first, second = one_blas_thread(), one_blas_thread()
        before = threadpool_info()
        with ThreadPoolExecutor(1) as pool:
            pool.submit(first.__enter__).result()
        second.__enter__()
        first.__exit__(None, None, None)
        assert min(each["num_threads"] for each in threadpool_info()) == 1
        second.__exit__(None, None, None)
        assert threadpool_info() == before
