nearway_test(properties
  SOURCES
    analogs_test.cpp domain_test.cpp history.cpp index_test.cpp judge.cpp large_domain_test.cpp
    mirage_test.cpp subject.cpp
  LIBRARIES nearway nearway_test_support)
