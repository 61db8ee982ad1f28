"""One first solve by igraph's PRPACK, for rank.bench.js: rank-igraph.py EDGE_LIST VECTOR_FILE [--cpu]"""
import array
import json
import resource
import sys
import time

import igraph

clock = time.process_time if "--cpu" in sys.argv else time.time
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=True)
began = clock()
scores = graph.pagerank(damping=0.85, implementation="prpack")
solve = clock() - began
order = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
answered_at = clock()
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
with open(sys.argv[2], "wb") as file:
    array.array("d", scores).tofile(file)
print(json.dumps({"solve": solve, "answeredAt": answered_at, "peakBytes": peak}))
