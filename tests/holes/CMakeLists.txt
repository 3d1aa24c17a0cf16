nearway_test(holes
  SOURCES
    batch/batch_test.cpp
    cone_search/cone_search_test.cpp
    core/core_test.cpp
    dynamic_map/cone_tree_test.cpp
    dynamic_map/dynamic_map_test.cpp
    dynamic_map/speed_up_test.cpp
    dynamic_map/window_tree_test.cpp
    give_up_test.cpp
    matrix_test.cpp
    offline_index_test.cpp
    online_index_test.cpp
    rounding_test.cpp
    static_map/grazing_test.cpp
    static_map/static_map_test.cpp
    visibility_graph/visibility_graph_test.cpp
  LIBRARIES nearway_judge)
nearway_test(holes_work LABEL steps
  SOURCES
    dynamic_map/work_test.cpp
    smooth_shore_test.cpp
    stop_test.cpp
  LIBRARIES nearway nearway_test_support)
