# find_package(ssi) defines ssi::ssi and ssi::ssi_static, and looks for nothing else.
# find_package(ssi COMPONENTS exchange) adds ssi::ssi_exchange and ssi::ssi_exchange_static.

include(${CMAKE_CURRENT_LIST_DIR}/ssi-targets.cmake)

if("exchange" IN_LIST ssi_FIND_COMPONENTS AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/ssi_exchange-targets.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/ssi_exchange-targets.cmake)
  set(ssi_exchange_FOUND TRUE)
endif()

foreach(ssi_component ${ssi_FIND_COMPONENTS})
  if(ssi_FIND_REQUIRED_${ssi_component} AND NOT ssi_${ssi_component}_FOUND)
    set(ssi_FOUND FALSE)
    set(ssi_NOT_FOUND_MESSAGE
        "There is no component \"${ssi_component}\". A build with SSI_BUILD_EXCHANGE=ON has \"exchange\".")
  endif()
endforeach()
unset(ssi_component)
