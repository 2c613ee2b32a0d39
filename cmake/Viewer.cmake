# Turns the viewer's page, styles and scripts into the strings of exchange/view/assets.h.

# Sets `variable` to the named files of exchange/view/page, joined.
function(ssi_read_assets variable)
  set(joined "")
  foreach(name ${ARGN})
    set(path ${PROJECT_SOURCE_DIR}/exchange/view/page/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(APPEND joined "${text}")
  endforeach()
  set(${variable} "${joined}" PARENT_SCOPE)
endfunction()

function(ssi_write_assets output)
  ssi_read_assets(PAGE_STYLE page.css plot.css)
  ssi_read_assets(page_start page.html)
  string(CONFIGURE "${page_start}" page_start @ONLY)
  ssi_read_assets(script scene.js camera.js raster.js stage.js main.js)
  ssi_read_assets(plot_style plot.css)

  set(code "#include \"exchange/view/assets.h\"\n")
  foreach(name page_start script plot_style)
    # As a list of characters, since C promises only 4095 of them in a string literal.
    string(HEX "${${name}}" digits)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters "${digits}")
    string(APPEND code "const char ssi_view_${name}[] = {${characters} 0};\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "${code}" @ONLY)
endfunction()
